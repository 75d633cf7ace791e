// In a right-to-left browser, React Aria mirrors a slider's thumb but Streamlit mirrors neither its track nor
// its labels. The pages are in English, so it is told to use that.
window.sliderWatch ??= (() => {
    window[Symbol.for("react-aria.i18n.locale")] = "en-US";
    const announce = () => window.dispatchEvent(new Event("languagechange"));
    announce();
    // It listens only while one of its controls is on the page, so it is told again once a slider is.
    let reminders = 3;
    const timer = setInterval(() => {
        if (!document.querySelector('[data-testid="stSlider"] input')) return;
        announce();
        if (--reminders === 0) clearInterval(timer);
    }, 100);
    return timer;
})();
