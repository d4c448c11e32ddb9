"""The Streamlit dashboard: screens and their state, with no solver or cost logic."""
