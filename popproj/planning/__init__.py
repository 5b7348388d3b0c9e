"""What a planner does with a result: services, following up, and the budget table."""
