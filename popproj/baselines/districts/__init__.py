"""A municipality's districts: their figures and building plan, and their projection within the municipality's."""
