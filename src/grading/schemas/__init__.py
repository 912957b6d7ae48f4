"""JSON Schemas of the instance, the certificate and the tasks. `build` writes them."""
