#!/usr/bin/env python
from fichero.cli import main

if __name__ == "__main__":
    main()
