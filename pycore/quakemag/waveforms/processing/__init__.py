"""From counts to amplitudes: time windows, ground motion, simulated instruments, and the peaks that are read."""
