<script setup lang="ts">
/** The ways out of a test that is under way. */
import type { TestSessionView } from '../../shared/ipc/test-session'
import { send } from '../stores/send'
import EndChoice from '../trial/EndChoice.vue'

defineProps<{ session: TestSessionView }>()
</script>

<template>
  <EndChoice
    v-if="session.step === 'ready' || session.step === 'paused'"
    :answers="session.done"
    @end="send('endTest', { keep: $event })"
  />
  <button
    v-else
    class="button large"
    :class="{ quiet: session.step !== 'preparing' }"
    @click="send('endTest', { keep: session.done > 0 })"
  >
    Cancel
  </button>
</template>
