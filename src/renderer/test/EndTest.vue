<script setup lang="ts">
/** The ways out of a test that is under way. None of them loses or scores an answer unasked. */
import type { TestSessionView } from '../../shared/ipc/test-session'
import { send } from '../stores/send'
import DiscardButton from '../trial/DiscardButton.vue'

defineProps<{ session: TestSessionView }>()
</script>

<template>
  <button
    v-if="session.step !== 'ready' && session.step !== 'paused'"
    class="button large"
    :class="{ quiet: session.step !== 'preparing' }"
    @click="send('leaveTest')"
  >
    {{ session.done > 0 ? 'Leave for now' : 'Cancel' }}
  </button>
  <div v-else-if="session.done === 0" class="actions">
    <button class="button large quiet" @click="send('endTest', { keep: false })">Leave the test</button>
  </div>
  <div v-else class="actions">
    <button class="button large" @click="send('leaveTest')">Leave for now</button>
    <button class="button large" @click="send('endTest', { keep: true })">Finish with these answers</button>
    <DiscardButton @discard="send('endTest', { keep: false })" />
  </div>
</template>
