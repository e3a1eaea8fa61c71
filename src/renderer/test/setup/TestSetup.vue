<script setup lang="ts">
import { computed, watchEffect } from 'vue'
import type { Protocol } from '../../../shared/listening/protocol'
import TermText from '../../controls/TermText.vue'
import { useOptimistic } from '../../stores/optimistic'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'
import ConditionList from './ConditionList.vue'
import FileFaults from './FileFaults.vue'
import PositionList from './PositionList.vue'
import RunPanel from './RunPanel.vue'
import './setup.css'
import StimulusList from './StimulusList.vue'
import TestList from './TestList.vue'

const views = useViews()
const optimistic = useOptimistic(() => views.test.setup?.protocol)
const protocol = optimistic.shown
const origin = computed(() => views.test.choices.find(({ id }) => id === protocol.value?.id)?.origin)

function edit(change: Partial<Protocol>): void {
  if (!protocol.value) return
  const edited = { ...protocol.value, ...change }
  optimistic.propose(edited, send('editTest', { protocol: edited }))
}

function choose(id: string | undefined): void {
  if (id) void send('chooseTest', { id })
}

watchEffect(() => {
  if (!views.test.setup) choose(views.test.choices[0]?.id)
})
</script>

<template>
  <div class="test-setup">
    <TestList :choices="views.test.choices" :chosen="protocol?.id" @choose="choose" />
    <template v-if="protocol && views.test.setup">
      <div class="parts">
        <div class="panel-head">
          <h2 class="ellipsis"><TermText :text="protocol.title" /></h2>
          <p class="dim ellipsis">{{ protocol.credit }}</p>
          <button class="button quiet" @click="send('openTestSetup')">Open a set-up…</button>
          <button class="button quiet" @click="send('saveTestSetup')">Save the set-up…</button>
          <button class="button quiet" :disabled="origin === 'built-in'" @click="send('restoreTest')">
            {{ origin === 'own' ? 'Remove from the list' : 'Restore defaults' }}
          </button>
        </div>
        <div v-if="views.test.setup.replaced !== null" class="replaced" role="status">
          <p class="note">Your earlier set-up of {{ views.test.setup.replaced }} was put aside.</p>
          <button class="button" @click="send('undoTestReplacement')">Bring it back</button>
        </div>
        <FileFaults
          :faults="views.test.setup.faults"
          may-accept
          @locate="send('locateTestFile', { index: $event })"
          @accept="send('acceptTestFile', { index: $event })"
        />
        <ConditionList :protocol @edit="edit" />
        <StimulusList :protocol @edit="edit" />
        <PositionList
          v-if="protocol.stimuli.some(({ kind }) => kind !== 'programme')"
          :protocol
          @edit="edit"
        />
      </div>
      <RunPanel :protocol :setup="views.test.setup" @edit="edit" />
    </template>
  </div>
</template>

<style scoped>
.test-setup {
  display: grid;
  grid-template: minmax(0, 1fr) / var(--columns);
  gap: 1px;
}
.test-setup > * {
  overflow-y: auto;
  background: var(--panel);
}
h2 {
  font-size: 13px;
  font-weight: 600;
}
.panel-head > p {
  flex: 1;
  margin-left: 6px;
}
.button {
  flex: none;
}
.replaced {
  display: flex;
  align-items: center;
  justify-content: space-between;
  gap: 8px;
  padding: 0 12px 8px;
}
</style>
