// Mounts LessonFile.vue. The first step works while the rest of the file is still being read.
(() => {
  if (!window.DecompressionStream) return;  // the text on the screen asks for a recent browser
  const { views, ...settings } = JSON.parse(document.getElementById("settings").textContent);

  function component(text) {
    const module = { exports: {} };
    new Function("module", text.match(/<script>(.*)<\/script>/s)[1])(module);
    return { ...module.exports, template: text.match(/<template>(.*)<\/template>/s)[1] };
  }

  const app = Vue.createApp(component(views.LessonFile), settings);
  for (const [name, text] of Object.entries(views)) app.component(name, component(text));
  app.mount("#app");
})();
