"""The code behind the measuring scripts: bench, bench-docs, compare, compare-demo and baseline."""
