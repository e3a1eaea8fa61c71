<script setup lang="ts">
import AppIcon from '../controls/AppIcon.vue'
import IconButton from '../controls/IconButton.vue'
import { send } from '../stores/send'
import { useViews } from '../stores/views'

const views = useViews()
</script>

<template>
  <section class="notices" aria-label="Notices" aria-live="polite">
    <div
      v-for="{ id, kind, text } in views.notices"
      :key="id"
      class="notice"
      :class="kind"
      :role="kind === 'error' ? 'alert' : 'status'"
    >
      <AppIcon :name="kind === 'success' ? 'check' : 'warning'" class="sign" />
      <p>{{ text }}</p>
      <IconButton icon="close" label="Dismiss" @click="send('dismissNotice', { id })" />
    </div>
  </section>
</template>

<style scoped>
.notices {
  position: absolute;
  z-index: 10;
  top: 8px;
  left: 50%;
  display: grid;
  gap: 6px;
  width: max-content;
  max-width: 560px;
  max-height: 60%;
  overflow-y: auto;
  border-radius: 7px;
  box-shadow: var(--shadow);
  translate: -50%;
}
.notice {
  --tone: var(--warning);
  display: flex;
  gap: 8px;
  padding: 5px 5px 5px 10px;
  border: 1px solid color-mix(in srgb, var(--tone) 55%, var(--raised));
  border-radius: 7px;
  background: var(--raised);
}
.error {
  --tone: var(--danger);
}
.success {
  --tone: var(--good);
}
.sign {
  margin-top: 5px;
  color: var(--tone);
}
p {
  flex: 1;
  padding: 4px 0;
  overflow-wrap: anywhere;
  user-select: text;
}
</style>
