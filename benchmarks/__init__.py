"""Speed, each figure as a ratio within one run: `python -m benchmarks [NAME...]`."""
