#include "letsbuild.h"

id favourite;

void replace(id pet) {
    favourite = new_object("cat");
    show("pet", pet);
}

int main(void) {
    favourite = new_object("dog");
    replace(favourite);
    favourite = nil;
}
