"""Everything the app says, in English and Simplified Chinese: one module for each part."""
