"""Writers of made-up files in the real formats, for the demo, the tests and the benchmarks."""
