"""Many clients of many kinds against one server, each of which checks what it is told."""
