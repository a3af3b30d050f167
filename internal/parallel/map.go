package parallel

// Map returns the results of f for 0 to n-1, or the error of the lowest that fails.
func Map[T any](n int, f func(i int) (T, error)) ([]T, error) {
	results, errs := make([]T, n), make([]error, n)
	For(n, 1, func(_, i, _ int) { results[i], errs[i] = f(i) })
	for _, err := range errs {
		if err != nil {
			return nil, err
		}
	}
	return results, nil
}
