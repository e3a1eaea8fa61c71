import './no-eval'
import './theme.css'
import './base.css'
import './controls/popups.css'
import { createPinia } from 'pinia'
import { createApp, watch, watchEffect } from 'vue'
import StudioShell from './shell/StudioShell.vue'
import { connectViews, useViews } from './stores/views'

await connectViews()
const app = createApp(StudioShell).use(createPinia())
const views = useViews()
// Synchronous, so that plots which read the theme's colours find the new ones.
watchEffect(() => (document.documentElement.dataset.theme = views.preferences.theme), { flush: 'sync' })
app.mount('#app')
// `npm run bench launch` reads this mark.
watch(
  () => views.transport.canPlay,
  (canPlay) => canPlay && performance.mark('ready-to-play'),
  { immediate: true, flush: 'post' },
)
