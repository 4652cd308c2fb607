from dbplugin.cli import main

main()
