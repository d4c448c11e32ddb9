"""The script that Streamlit runs for each visit and each click: the frame around the pages."""

from pathlib import Path

import streamlit as st

from dashboard import compare_page, plan_page, present_page, road_state, session, sidebar, startup
from dashboard.widgets import errors_shown

HERE = Path(__file__).parent

st.set_page_config("Waste collection planner", str(HERE / "logo.svg"), layout="wide")
st.logo(str(HERE / "logo.svg"), size="large")
st.html(HERE / "style.css")
startup.compilation()

present = st.Page(
    present_page.show, title="Present", icon=":material/slideshow:", url_path="present"
)
pages = [
    st.Page(plan_page.show, title="Plan", icon=":material/map:", default=True),
    st.Page(compare_page.show, title="Compare", icon=":material/balance:", url_path="compare"),
    present,
]
page = st.navigation(pages, position="top")

session.remember_visitor()
workspace = session.workspace()
workspace.collect()
road_state.keep_up(workspace)
if page.url_path != present.url_path:
    with st.sidebar, errors_shown():
        sidebar.show(workspace)
with errors_shown():
    page.run()
