<script setup lang="ts">
import { watchEffect } from 'vue'
import type { Protocol } from '../../../shared/listening/protocol'
import { PROTOCOLS } from '../../../shared/listening/protocol-list'
import TermText from '../../controls/TermText.vue'
import { useOptimistic } from '../../stores/optimistic'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'
import ConditionList from './ConditionList.vue'
import PositionList from './PositionList.vue'
import RunPanel from './RunPanel.vue'
import './setup.css'
import StimulusList from './StimulusList.vue'
import TestList from './TestList.vue'

const views = useViews()
const optimistic = useOptimistic(() => views.test.setup?.protocol)
const protocol = optimistic.shown

function edit(change: Partial<Protocol>): void {
  if (!protocol.value) return
  const edited = { ...protocol.value, ...change }
  optimistic.propose(edited, send('editTest', { protocol: edited }))
}

function choose(id: string | undefined): void {
  if (id) void send('chooseTest', { id })
}

watchEffect(() => {
  if (!views.test.setup) choose(PROTOCOLS[0]?.id)
})
</script>

<template>
  <div class="test-setup">
    <TestList :chosen="protocol?.id" @choose="choose" />
    <template v-if="protocol && views.test.setup">
      <div class="parts">
        <div class="panel-head">
          <h2><TermText :text="protocol.title" /></h2>
          <p class="dim ellipsis">{{ protocol.credit }}</p>
          <button class="button quiet" @click="choose(protocol.id)">Restore defaults</button>
        </div>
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
p {
  flex: 1;
  margin-left: 6px;
}
</style>
