from inkdot_host.cli import main

main()
