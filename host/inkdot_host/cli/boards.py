from inkdot_host.cli._output import print_table


def command() -> None:
    """List the boards that inkdot knows."""
    from inkdot_host.hardware import board_names, load_board

    rows = []
    for board in map(load_board, board_names()):
        target = board.target
        size = f"{target.width}x{target.height}" if target.height else f"{target.width} wide"
        rows.append((board.name, size, target.kind, board.description))
    print_table(("Board", "Size", "Kind", "Description"), rows)
