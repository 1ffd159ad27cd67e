from sbd.errors import MissingPackageError, needing

if __name__ == "__main__":
    try:
        with needing("the sbd command"):
            from sbd.cli import main
    except MissingPackageError as error:
        raise SystemExit(f"Error: {error}") from None
    main(prog_name="sbd")
