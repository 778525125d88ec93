"""Writers, a module per output. Each only reads a finished plan."""
