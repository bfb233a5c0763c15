#import <Foundation/Foundation.h>
#include <stdio.h>

void walk(id dog) {
    [dog retain];
    printf("out: %lu, ", [dog retainCount]);
    [dog release];
}

int main(void) {
    id dog = [[NSObject alloc] init];
    for (int day = 0; day < 3; day++) {
        walk(dog);
        printf("home: %lu\n", [dog retainCount]);
    }
    printf("address modulo 16: %lu\n", (unsigned long)dog % 16);
    [dog release];
}
