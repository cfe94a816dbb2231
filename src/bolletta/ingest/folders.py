from bolletta.ingest.steps.listing import walk

__all__ = ["walk"]
