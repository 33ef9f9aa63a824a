// Ctrl-S saves. Ctrl-Z and Ctrl-Y undo and redo the case, unless text is being typed.
addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
  const key = event.key.toLowerCase();
  const typing = event.target.matches("input:not([readonly]), textarea");
  if (key === "s") {
    event.preventDefault();
    setTimeout(() => emitEvent("save"), typing ? 300 : 0); // what was typed is taken first
  } else if (!typing && (key === "z" || key === "y")) {
    event.preventDefault();
    emitEvent("undo", key === "y" || event.shiftKey);
  }
});

// A file that misses its place would else be opened in place of the page.
for (const name of ["dragover", "drop"]) addEventListener(name, (event) => event.preventDefault());

// Goes to the first of these keys that is on the screen; with none, to the top.
function showKey(keys) {
  setTimeout(() => {
    const places = keys.map((key) => document.querySelector(`[data-key="${CSS.escape(key)}"]`));
    const place = places.find(Boolean);
    if (!place) return scrollTo(0, 0);
    place.scrollIntoView({ block: "center" });
    place.querySelector("input")?.focus({ preventScroll: true });
  }, keys.length ? 150 : 0);
}

// The user may be back from changing a file that the case names.
addEventListener("focus", () => window.did_handshake && emitEvent("look"));
