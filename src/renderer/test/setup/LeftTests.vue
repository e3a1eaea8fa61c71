<script setup lang="ts">
import { countOf } from '../../../shared/words'
import { send } from '../../stores/send'
import { useViews } from '../../stores/views'
import { describeDate } from '../results/words'
import FileFaults from './FileFaults.vue'

const views = useViews()
</script>

<template>
  <section class="left" aria-label="Left for later">
    <div class="panel-head">
      <h2 class="heading">Left for later</h2>
      <p v-if="views.document.unsaved" class="dim small">Save the project to keep these answers.</p>
    </div>
    <ul>
      <li v-for="left in views.test.left" :key="left.id" :aria-label="`${left.title} ${left.listener}`">
        <div class="line">
          <strong class="ellipsis">{{ [left.title, left.listener].filter(Boolean).join(' · ') }}</strong>
          <span class="dim figures progress">
            {{ left.done }} of {{ countOf(left.total, 'trial') }} · begun {{ describeDate(left) }}
          </span>
          <button class="button quiet" @click="send('discardLeftTest', { id: left.id })">Discard…</button>
          <button class="button quiet" @click="send('finishLeftTest', { id: left.id })">
            Finish with these answers…
          </button>
          <button class="button" @click="send('resumeLeftTest', { id: left.id })">Resume</button>
        </div>
        <FileFaults
          :faults="left.faults"
          @locate="send('locateLeftTestFile', { id: left.id, index: $event })"
        />
      </li>
    </ul>
  </section>
</template>

<style scoped>
.left {
  padding-bottom: 4px;
  background: var(--panel);
}
.panel-head > .heading {
  margin-right: 6px;
}
ul {
  max-height: 132px;
  overflow-y: auto;
}
.line {
  display: flex;
  align-items: center;
  gap: 8px;
  height: 30px;
  padding: 0 12px;
}
strong {
  font-weight: 600;
}
.progress {
  flex: 1 0 auto;
}
.button {
  flex: none;
}
</style>
