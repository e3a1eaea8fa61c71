<script setup lang="ts">
import type { CellDetails, Suspect } from '../../../shared/quality/details'
import { describeSuspect } from '../../../shared/quality/mov-words'
import { formatOdg } from '../../../shared/quality/readout'
import TermText from '../../controls/TermText.vue'

const props = defineProps<{ details: CellDetails }>()

function gainOf({ odgWithout }: Suspect): number | null {
  return odgWithout === null || props.details.odg === null ? null : odgWithout - props.details.odg
}
</script>

<template>
  <table
    v-if="details.suspects.length > 0"
    class="figures"
    aria-label="The grade with one filter switched off"
  >
    <thead>
      <tr>
        <th scope="col">With one switched off</th>
        <th scope="col"><TermText text="ODG" /></th>
        <th scope="col">Change</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="(suspect, index) in details.suspects" :key="index">
        <th scope="row">{{ describeSuspect(suspect) }}</th>
        <td>{{ formatOdg(suspect.odgWithout) }}</td>
        <td>{{ formatOdg(gainOf(suspect)) }}</td>
      </tr>
    </tbody>
  </table>
</template>
