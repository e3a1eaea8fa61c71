/** These outlive the components, so the workspace opens as it was left. */
import { ref } from 'vue'

export const page = ref<'setup' | 'results'>('setup')
/** One listener usually takes several tests. */
export const listener = ref('')
