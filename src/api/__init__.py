"""The public functions, one per subcommand. Import them from `cactoll` itself."""
