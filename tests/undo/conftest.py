from tests.support.ledgers import backend, command, new_retailer, postgres, retailer, template  # noqa: F401
