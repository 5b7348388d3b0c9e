"""The client for SCB's statistical database (PxWebApi 2)."""
