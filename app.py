"""The dashboard: `streamlit run app.py`."""

from pages.parts.navigation import navigation

navigation().run()
