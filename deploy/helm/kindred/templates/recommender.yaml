{{ include "kindred.member" (list . "recommender") }}
