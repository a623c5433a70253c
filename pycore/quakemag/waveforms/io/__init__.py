"""Reading waveform files: an archive of any mix of files, its index, and one module for each format."""
