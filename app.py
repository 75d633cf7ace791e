"""The dashboard: `streamlit run app.py`.

Streamlit imports this file once, to get the server, and then runs it as the script of every visit.
"""

import streamlit as st

if __name__ == "__main__":
    from pages.widgets.navigation import navigation

    navigation().run()
else:
    from pages.server.start import app_settings

    app = st.App(__file__, **app_settings())
