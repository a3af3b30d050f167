package main

import (
	"testing"

	"github.com/miter/miter/internal/api"
)

func TestAPI(t *testing.T) { api.CheckCommands(t, newRoot) }
