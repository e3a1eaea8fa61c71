<script setup lang="ts">
import { PopoverContent, PopoverPortal, PopoverRoot, PopoverTrigger } from 'reka-ui'

defineProps<{ side?: 'left' | 'bottom'; widthPx?: number }>()
const open = defineModel<boolean>('open', { default: false })
</script>

<template>
  <PopoverRoot v-model:open="open">
    <PopoverTrigger as-child><slot name="trigger" /></PopoverTrigger>
    <PopoverPortal>
      <PopoverContent
        class="popup popover"
        :side
        :style="widthPx ? { width: `${widthPx}px` } : undefined"
        :side-offset="4"
        :collision-padding="8"
        ><slot
      /></PopoverContent>
    </PopoverPortal>
  </PopoverRoot>
</template>
