"""Networks in GraphML, GML and node-link JSON."""
