"""What keeps one visitor from stalling a worker or filling its memory. It knows nothing of the dashboard."""
