<script setup lang="ts">
import { computed, ref } from 'vue'
import { type RankedSet, RANKING_JOB_TITLE } from '../../shared/ipc/predict-page'
import { countOf } from '../../shared/words'
import { send } from '../stores/send'
import { useViews } from '../stores/views'

const BEST_FEW = 5
const ENOUGH_ANSWERS = 60

const views = useViews()
const showsAll = ref(false)
const result = computed(() => views.ranking.result)
const job = computed(() => views.jobs.findLast(({ title }) => title === RANKING_JOB_TITLE))
const listed = computed(() => result.value?.sets.slice(0, showsAll.value ? undefined : BEST_FEW) ?? [])

const matchOf = ({ evidence }: RankedSet): string =>
  Math.exp(evidence / (result.value?.answers ?? 1)).toFixed(2)

function isSource({ sha256 }: RankedSet): boolean {
  const { source } = views.document.project
  return source.kind === 'file' && source.sha256 === sha256
}
</script>

<template>
  <section aria-label="Choose a measured set">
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
          <button class="button" :disabled="views.ranking.answers === 0" @click="send('rankFolder')">
            Rank a folder…
          </button>
          <span v-if="result" class="ellipsis dim" :title="result.folder">
            {{ countOf(result.sets.length, 'set') }} in {{ result.folder }}
          </span>
        </div>
      </template>
      <template v-if="result?.sets.length">
        <p v-if="!result.beatsGuessing" class="note">
          These sets explain the answers no better than guessing does, so the order means little.
        </p>
        <p v-else-if="result.answers < ENOUGH_ANSWERS" class="note">
          With {{ countOf(result.answers, 'answer') }} the order is rough. Give {{ ENOUGH_ANSWERS }} or more.
        </p>
        <ol aria-label="Ranked sets">
          <li v-for="(set, place) in listed" :key="set.file">
            <div class="row">
              <span class="place dim figures">{{ place + 1 }}</span>
              <span class="ellipsis grow" :title="set.file">{{ set.file.replace(/\.sofa$/i, '') }}</span>
              <span class="figures">{{ matchOf(set) }}×</span>
              <button
                class="button"
                :class="{ primary: isSource(set) }"
                :aria-label="`${isSource(set) ? 'Source:' : 'Try'} ${set.file}`"
                :aria-pressed="isSource(set)"
                @click="send('tryRankedSet', { place })"
              >
                {{ isSource(set) ? 'Source' : 'Try' }}
              </button>
            </div>
            <p v-for="warning in set.warnings" :key="warning" class="note">{{ warning }}</p>
          </li>
        </ol>
        <button v-if="result.sets.length > BEST_FEW" class="button quiet" @click="showsAll = !showsAll">
          {{ showsAll ? `Show the best ${BEST_FEW}` : `Show all ${result.sets.length}` }}
        </button>
        <p class="dim small">
          By the model, an answer of yours is this many times likelier from the set's owner than from
          guessing. Try makes the set the source, diffuse-field equalised and with the fit switched off. Undo
          takes it back.
        </p>
      </template>
      <details v-if="result?.skipped.length" :open="result.skipped.length <= 3 || result.sets.length === 0">
        <summary>{{ countOf(result.skipped.length, 'file') }} could not be used</summary>
        <p v-for="{ file, reason } in result.skipped" :key="file" class="note">
          {{ reason.includes(file) ? reason : `${file}: ${reason}` }}
        </p>
      </details>
    </div>
  </section>
</template>

<style scoped>
.stacked {
  padding: 0 12px 12px;
}
li + li,
.note:is(li *, details *) {
  margin-top: 4px;
}
li .button {
  width: 58px;
}
.place {
  min-width: 14px;
  text-align: right;
}
</style>
