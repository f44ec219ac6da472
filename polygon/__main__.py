from polygon.cli import main

main()
