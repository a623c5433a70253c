"""The next step where a measurement gives no magnitude: from what the files lack, and from the readings' flags."""
