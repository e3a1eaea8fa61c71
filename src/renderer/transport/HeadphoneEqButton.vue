<script setup lang="ts">
import { computed } from 'vue'
import AppIcon from '../controls/AppIcon.vue'
import PopoverPanel from '../controls/PopoverPanel.vue'
import HeadphoneEqControl from './HeadphoneEqControl.vue'
import { useTransport } from './transport'

const transport = useTransport()
const on = computed(() => transport.heardEq.eq !== null || transport.heardEq.from === 'source')
</script>

<template>
  <PopoverPanel :width-px="400">
    <template #trigger>
      <button
        class="button"
        :class="{ on }"
        :aria-label="`Headphone EQ: ${on ? 'on' : 'off'}`"
        title="Headphone EQ"
      >
        <AppIcon name="headphones" />EQ {{ on ? 'on' : 'off' }}
      </button>
    </template>
    <HeadphoneEqControl />
  </PopoverPanel>
</template>

<style scoped>
button {
  flex: none;
  width: 78px;
  padding: 0;
  justify-content: center;
  white-space: nowrap;
}
.on {
  color: var(--accent);
}
</style>
