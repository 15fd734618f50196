class DozewatchError(Exception):
    """Kafka cannot be used, or data was lost. The message names the cause and holds no secret."""
