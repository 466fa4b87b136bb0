"""One module for each family of controllers. Import only the one you need: RAM is scarce."""
