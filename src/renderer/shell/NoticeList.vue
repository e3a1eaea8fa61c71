<script setup lang="ts">
import { computed } from 'vue'
import AppIcon from '../controls/AppIcon.vue'
import IconButton from '../controls/IconButton.vue'
import { send } from '../stores/send'
import { useViews } from '../stores/views'
import { useBlindWorkspace } from './blind'

const views = useViews()
const blind = useBlindWorkspace()
/** A session refuses other readings of the programme, so their offer waits for its end. */
const notices = computed(() =>
  views.notices.filter(({ alternatives }) => !blind.value || !alternatives?.length),
)
</script>

<template>
  <section class="notices" aria-label="Notices" aria-live="polite">
    <div
      v-for="{ id, kind, text, alternatives } in notices.toReversed()"
      :key="id"
      class="notice"
      :class="kind"
      :role="kind === 'error' ? 'alert' : 'status'"
    >
      <AppIcon :name="kind === 'success' ? 'check' : 'warning'" class="sign" />
      <p>{{ text }}</p>
      <div v-if="alternatives?.length" class="alternatives" role="group" aria-label="Read it instead as">
        <button
          v-for="({ label, reading }, at) in alternatives"
          :key="at"
          class="button"
          @click="send('readProgrammeAs', { ...reading })"
        >
          {{ label }}
        </button>
      </div>
      <IconButton icon="close" label="Dismiss" @click="send('dismissNotice', { id })" />
    </div>
  </section>
</template>

<style scoped>
.notices {
  max-height: 14vh;
  overflow-y: auto;
  background: var(--background);
}
.notice {
  --tone: var(--warning);
  display: flex;
  gap: 8px;
  padding: 2px 8px 2px 12px;
  border-top: 1px solid color-mix(in srgb, var(--tone) 55%, var(--panel));
  background: color-mix(in srgb, var(--tone) 14%, var(--panel));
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
.alternatives {
  display: flex;
  flex-wrap: wrap;
  justify-content: end;
  align-content: start;
  gap: 4px;
  max-width: 50%;
}
p {
  flex: 1;
  padding: 4px 0;
  overflow-wrap: anywhere;
  user-select: text;
}
</style>
