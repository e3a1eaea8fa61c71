<script setup lang="ts">
import { computed } from 'vue'
import { RANKING_JOB_TITLE } from '../../shared/ipc/predict-page'
import { countOf } from '../../shared/words'
import SetBrowser from '../shape/sets/SetBrowser.vue'
import { send } from '../stores/send'
import { useViews } from '../stores/views'

const ENOUGH_ANSWERS = 60

const views = useViews()
const result = computed(() => views.ranking.result)
const job = computed(() => views.jobs.findLast(({ title }) => title === RANKING_JOB_TITLE))
const hasFolders = computed(() => views.sets.folders.length > 0)

if (views.sets.total === 0) void send('listSets', { retry: false })
</script>

<template>
  <section class="panel" aria-label="Choose a measured set">
    <header class="panel-head"><h2 class="heading">Choose a measured set</h2></header>
    <div class="stacked">
      <div v-if="views.ranking.busy" class="row">
        <progress class="grow" :value="job?.fraction ?? 0" :aria-label="RANKING_JOB_TITLE" />
        <button class="button" :disabled="!job" @click="job && send('cancelJob', { id: job.id })">
          Cancel
        </button>
      </div>
      <template v-else>
        <p v-if="!result" class="dim">
          The fit's answers can also rank other people's sets, by how alike you and their owners would point.
          {{ views.ranking.answers === 0 ? 'Run and keep a fit first.' : '' }}
        </p>
        <div class="row">
          <button class="button" :disabled="views.ranking.answers === 0" @click="send('rankSets')">
            {{ hasFolders ? 'Rank these sets' : 'Rank a folder…' }}
          </button>
          <span v-if="result" class="ellipsis dim">
            {{ result.ranked }} ranked{{ result.unranked > 0 ? `, ${result.unranked} left out` : '' }}
          </span>
        </div>
      </template>
      <template v-if="result?.ranked">
        <p v-if="!result.beatsGuessing" class="note">
          These sets explain the answers no better than guessing does, so the order means little.
        </p>
        <p v-else-if="views.ranking.answers < ENOUGH_ANSWERS" class="note">
          With {{ countOf(views.ranking.answers, 'answer') }} the order is rough. Give {{ ENOUGH_ANSWERS }} or
          more.
        </p>
        <p class="dim small">
          A prediction: by the model, an answer of yours is this many times likelier from the set's owner than
          from guessing. Click a set to hear it with the fit switched off. Undo takes it back.
        </p>
      </template>
    </div>
    <SetBrowser v-if="hasFolders" />
  </section>
</template>

<style scoped>
section {
  height: 100%;
}
section > .stacked {
  padding: 0 12px 12px;
}
</style>
