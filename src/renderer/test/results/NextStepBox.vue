<script setup lang="ts">
import type { NextStep } from '../../../shared/listening/scoring/result'
import { send } from '../../stores/send'
import { useShell } from '../../stores/shell'
import { page } from '../page'
import { useResults } from './store'
import { setUpNextListener } from './set-up-again'

defineProps<{ step: NextStep }>()
const results = useResults()
const shell = useShell()

async function take(action: NextStep['action']): Promise<void> {
  const { id } = results.newest
  if (action === 'export') return send('askForExport')
  if (action === 'more-trials') return send('addTrials', { id })
  if (action === 'next-listener') return setUpNextListener(id)
  if (action === 'fit') {
    shell.workspace = 'Fit'
    return
  }
  await send('chooseTest', { id: action })
  page.value = 'setup'
}
</script>

<template>
  <section class="next" aria-label="Next step">
    <div class="panel-head">
      <h2 class="heading">Next step</h2>
    </div>
    <div class="body">
      <p class="small">{{ step.sentence }}</p>
      <p v-if="step.action === 'export' && results.hasProjectChanged(results.newest)" class="note">
        An export holds the project as it is now, which is not what this run played.
      </p>
      <button class="button primary" @click="take(step.action)">{{ step.label }}</button>
    </div>
  </section>
</template>

<style scoped>
.next {
  border-bottom: 1px solid var(--border);
}
.body {
  display: grid;
  gap: 8px;
  padding: 0 12px 12px;
}
p {
  user-select: text;
}
</style>
