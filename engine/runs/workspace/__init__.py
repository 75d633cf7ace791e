"""The pages' door to the engine: a planner's open case, and all that can be done with it."""
