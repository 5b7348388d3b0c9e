"""All of Sweden's municipalities and counties, bundled, and held to SCB's national projection."""
