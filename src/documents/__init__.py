"""Our own JSON documents, read and written strictly: instances, results and certificates."""
