"""What pandas has no hook for."""
