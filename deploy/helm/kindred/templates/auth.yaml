{{ include "kindred.member" (list . "auth") }}
