"""Every write, one module a verb. Each checks the actor's role before it changes anything."""
