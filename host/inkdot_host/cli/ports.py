from inkdot_host.cli._output import print_table, say


def command() -> None:
    """List the USB serial ports."""
    from inkdot_host.link.line import list_ports

    if ports := list_ports():
        rows = [(port.path, port.description, port.maker or "no") for port in ports]
        print_table(("Port", "Description", "Likely a board"), rows)
    else:
        say("no USB serial ports; is the cable one that carries data?")
