/** These outlive the components, so the workspace opens as it was left. */
import { ref } from 'vue'

export const page = ref<'setup' | 'results'>('setup')
/** One listener usually takes several tests. */
export const listener = ref('')
/** How many opened set-ups the workspace has turned to. */
export const setupsShown = ref(0)
