"""The host's end of the link, by cable or Wi-Fi. docs/protocol.md is the specification."""
