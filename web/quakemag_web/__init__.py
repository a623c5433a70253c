"""The quakemag web app, and the builder that turns it into static files."""
