"""The algorithm in readable Python. The C kernel follows it."""
