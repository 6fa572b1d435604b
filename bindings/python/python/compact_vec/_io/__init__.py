"""Frames from files and streams, and to streams."""
