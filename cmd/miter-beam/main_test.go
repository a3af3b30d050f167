package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/miter/miter/internal/beamjob"
)

// TestMain lets the test binary play the command, whose flags are global, and a
// job server, each in a process of its own.
func TestMain(m *testing.M) {
	switch os.Getenv("MITER_TEST_ROLE") {
	case "command":
		main()
	case "server":
		endpoint, err := beamjob.ServePrism(context.Background())
		if err != nil {
			panic(err)
		}
		fmt.Println(endpoint)
		_, _ = io.Copy(io.Discard, os.Stdin) // until the test is over
	default:
		os.Exit(m.Run())
	}
}

func self(t *testing.T, role string, args ...string) *exec.Cmd {
	t.Helper()
	path, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), path, args...)
	cmd.Env = append(os.Environ(), "MITER_TEST_ROLE="+role)
	return cmd
}

func run(t *testing.T, args ...string) (stdout, stderr string, status int) {
	t.Helper()
	var out, errs strings.Builder
	cmd := self(t, "command", args...)
	cmd.Stdout, cmd.Stderr = &out, &errs
	err := cmd.Run()
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
		t.Fatal(err)
	}
	return out.String(), errs.String(), cmd.ProcessState.ExitCode()
}

// startJobServer returns the loopback address of a Prism job server.
func startJobServer(t *testing.T) string {
	t.Helper()
	cmd := self(t, "server")
	_, errIn := cmd.StdinPipe()
	out, errOut := cmd.StdoutPipe()
	if err := errors.Join(errIn, errOut, cmd.Start()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Wait() }) // the test's context has ended it
	endpoint, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		t.Fatal(err)
	}
	return strings.TrimSpace(endpoint)
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}
