"""Asking OSRM about roads, in this process or over HTTP, behind one `router.Router`."""
