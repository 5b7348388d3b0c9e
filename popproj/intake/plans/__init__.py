"""A planner's own tables of services, dwellings and levels, from a file or a paste, as texts by column."""
