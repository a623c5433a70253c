"""What only the in-browser host needs: starting on Pyodide, and the link between the worker and the page."""
