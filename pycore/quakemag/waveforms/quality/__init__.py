"""Quality checks of waveforms, with one module for each kind of fault, and the flags that they raise."""
