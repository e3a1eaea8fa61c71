<script setup lang="ts">
import { computed } from 'vue'
import { describeDirection } from '../../../shared/hrtf/direction'
import type { DetailsView } from '../../../shared/ipc/views'
import { formatOdg } from '../../../shared/quality/readout'
import { capitalize } from '../../../shared/words'
import TermText from '../../controls/TermText.vue'
import { send } from '../../stores/send'
import DetailsBands from './DetailsBands.vue'
import DetailsMovs from './DetailsMovs.vue'
import DetailsSuspects from './DetailsSuspects.vue'

const props = defineProps<{ view: DetailsView }>()
const warning = computed(() => props.view.reason ?? props.view.details?.flag)

/** The keyboard's focus goes back to the cell that opened the details. */
function close(): void {
  document.querySelector<HTMLElement>('[aria-label=Quality] td > [aria-pressed=true]')?.focus()
  void send('showDetails', { cell: null })
}
</script>

<template>
  <section class="panel" aria-label="Cell details" :aria-busy="view.busy" @keydown.esc="close">
    <header>
      <h2 class="heading">
        {{ capitalize(view.cell.clip) }} at {{ describeDirection(view.cell.direction) }}
      </h2>
      <span v-if="view.busy" class="dim small">Grading…</span>
      <span v-else-if="view.details" class="figures">
        {{ formatOdg(view.details.odg) }}
        <span class="dim"><TermText :text="`ODG predicted, ${view.details.version} PEAQ`" /></span>
      </span>
      <button class="button quiet" aria-label="Close the details" @click="close">Close</button>
    </header>
    <p v-if="warning" class="note" role="status"><TermText :text="warning" /></p>
    <div v-if="view.details" class="content" :class="{ stale: view.busy }">
      <DetailsBands :details="view.details" />
      <div class="tables" tabindex="0" role="group" aria-label="Causes of the grade">
        <DetailsSuspects :details="view.details" />
        <DetailsMovs :details="view.details" />
      </div>
    </div>
  </section>
</template>

<style scoped>
header {
  display: flex;
  flex: none;
  align-items: center;
  gap: 12px;
  height: 32px;
  padding: 0 6px 0 12px;
}
header button {
  margin-left: auto;
}
.note {
  margin: 0 12px 6px;
}
.content {
  display: grid;
  flex: 1;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr) clamp(290px, 42%, 460px);
  min-height: 0;
  transition: opacity 0.2s;
}
.stale {
  opacity: 0.45;
}
.tables {
  padding: 0 12px 8px 6px;
  overflow-y: auto;
  font-size: 11px;
}
.tables :deep(table) {
  width: 100%;
  margin-bottom: 8px;
  border-collapse: collapse;
}
.tables :deep(:is(th, td)) {
  padding: 1px 0 1px 8px;
  font-weight: 400;
  text-align: right;
  vertical-align: baseline;
}
.tables :deep(th:first-child) {
  padding-left: 0;
  text-align: left;
}
.tables :deep(thead th) {
  border-bottom: 1px solid var(--border);
  color: var(--text-dim);
}
</style>
