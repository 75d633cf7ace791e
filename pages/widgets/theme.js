// Streamlit changes theme without a rerun, which would leave the charts in the old one's colours.
window.themeWatch ??= setInterval(() => {
    const theme = getComputedStyle(document.querySelector(".stApp")).colorScheme;
    const redraw = document.querySelector(`.st-key-drawn-${theme === "dark" ? "light" : "dark"} button`);
    if (redraw && window.themeAskedFor !== theme) {
        window.themeAskedFor = theme;
        redraw.click();
    }
}, 300);
